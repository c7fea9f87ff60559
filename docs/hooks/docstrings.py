"""How mkdocstrings is to read the docstrings, which are Markdown with bare `>>>` examples."""

import re

import griffe

EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)


class PlainDocstrings(griffe.Extension):
    """Put examples into code blocks, and leave internal parameters out of signatures."""

    def on_instance(self, *, obj: griffe.Object, **_: object) -> None:
        if obj.docstring:
            obj.docstring.value = EXAMPLE.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)

    def on_function_instance(self, *, func: griffe.Function, **_: object) -> None:
        func.parameters = griffe.Parameters(*(p for p in func.parameters if p.name[0] != "_"))
