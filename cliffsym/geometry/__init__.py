"""Linear maps, frames, rotors between objects, and the models of space and of spinors."""
