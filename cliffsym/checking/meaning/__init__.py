"""What a text is worth under declarations and conventions."""
