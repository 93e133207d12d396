"""Docutils' state machine, set to read and do nothing else.

No directive or role of the project is looked up or run. Inline text is left for later, with its place. Sections do
not nest, so that parsing can start at any top-level block.
"""

from types import SimpleNamespace
from typing import Any

from docutils import nodes
from docutils.parsers.rst import states

from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Frame
from qtymark.documents.formats.rst.directives import reading_directive
from qtymark.documents.formats.rst.frames import Table, Title
from qtymark.documents.formats.rst.lines import Lines, located, rectangles, span_of
from qtymark.documents.formats.rst.marks import found, inline_text, new_document

_BODY: Any = states.Body
_TEXT: Any = states.Text


def parse(source: Excerpt, lines: Lines) -> list[tuple[int, list[nodes.Node]]]:
    """The top-level blocks, each with the line at which parsing can start anew."""
    document = new_document()
    vars(document)["qtymark_source"] = source
    machine = _Machine(_STATES, "Body")
    machine.run(lines, document)
    machine.unlink()
    ends = [*(count for _, count in machine.starts[1:]), None]
    return [(line, document.children[count:end]) for (line, count), end in zip(machine.starts, ends, strict=False)]


class _StatesOnDemand(dict[str, Any]):
    """Docutils makes a machine for every list, and such a machine enters two or three of its fifteen states."""

    def __init__(self, machine: Any, classes: list[type]) -> None:
        self.machine = machine
        self.classes = {state.__name__: state for state in classes}

    def __missing__(self, name: str) -> Any:
        state = self[name] = self.classes[name](self.machine)
        if self.machine.input_lines is not None:
            state.runtime_init()
        return state


class _NestedMachine(states.NestedStateMachine):
    def add_states(self, state_classes: Any) -> None:
        self.states = _StatesOnDemand(self, state_classes)


class _Machine(states.RSTStateMachine):
    add_states: Any = _NestedMachine.add_states

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        # A line, and how many blocks came before it.
        self.starts: list[tuple[int, int]] = []

    def check_line(self: Any, context: Any, state: Any, transitions: Any = None) -> Any:
        lines, index = self.input_lines, self.line_offset
        is_fresh = state is self.states["Body"] and self.line[:1].strip() and not lines[index - 1]
        if is_fresh or not self.starts:
            self.starts.append((lines.offset(index), len(self.document.children)))
        return super().check_line(context, state, transitions)


class _State(states.RSTState):
    """Comes before each of docutils' states."""

    nested_sm: Any = _NestedMachine
    nested_sm_cache: list[Any] = []  # noqa: RUF012

    def __init__(self, state_machine: Any, debug: bool = False) -> None:
        super().__init__(state_machine, debug)
        self.nested_sm_kwargs = {"state_classes": _STATES, "initial_state": "Body"}

    @property
    def source(self: Any) -> Excerpt:
        return self.document.qtymark_source  # type: ignore[no-any-return]

    def _index(self: Any, lineno: int) -> int:
        return int(lineno - self.state_machine.input_offset - 1)

    def inline_text(self: Any, text: str, lineno: int) -> tuple[list[Any], list[Any]]:
        excerpt = located(self.source, text, self.state_machine.input_lines, self._index(lineno))
        return [inline_text(text, excerpt)], []

    def definition_list_item(self: Any, termline: Any) -> Any:
        self.term_line = self.state_machine.abs_line_number() - 1
        return _TEXT.definition_list_item(self, termline)

    def term(self: Any, lines: Any, _lineno: int) -> Any:
        """Docutils 0.20 gives the line at which the definition ends."""
        return _TEXT.term(self, lines, self.term_line)

    def section(self: Any, title: str, source: str, style: Any, lineno: int, messages: list[Any]) -> None:
        lines, index = self.state_machine.input_lines, self._index(lineno)
        adornments = (index + 1,) if isinstance(style, str) else (index + 1, index - 1)
        drawn = Title(self.source, span_of(lines, index), tuple(span_of(lines, line) for line in adornments))
        heading = nodes.title(title, "", *self.inline_text(title, lineno)[0], style=str(style))
        self.parent.extend([found(Frame(self.source.place(*drawn.title), drawn.refit)), heading, *messages])

    def table(self: Any, isolate_function: Any, parser_class: Any) -> Any:
        frames = []

        class Parser(parser_class):  # type: ignore[misc]
            def parse(parser, block: Lines) -> Any:
                table = super().parse(block)
                spans = [span_of(block, index) for index in range(len(block))]
                drawn = Table(self.source, spans, rectangles(table, block.offset(0)), is_grid=block[0].startswith("+"))
                frames.append(found(Frame(self.source.place(spans[0].start, spans[-1].end), drawn.refit)))
                return table

        blocks, blank_finish = _BODY.table(self, isolate_function, Parser)
        return [*frames, *blocks], blank_finish

    def directive(self: Any, match: Any, **presets: Any) -> Any:
        return self.run_directive(reading_directive(match[1]), match, match[1], {})

    def comment(self: Any, match: Any) -> Any:
        first = self.state_machine.line_offset
        self.document.include_log.append(("", ()))  # An author's comment may look like the end of an included file.
        blocks, blank_finish = _BODY.comment(self, match)
        for comment in blocks:
            comment.excerpt = located(self.source, comment.rawsource, self.state_machine.input_lines, first)
        return blocks, blank_finish

    # Docutils keeps its own functions in this table, so overriding them is not enough.
    explicit = SimpleNamespace(
        patterns=_BODY.explicit.patterns,
        constructs=[
            (lambda self, match, name=method.__name__: getattr(self, name)(match), pattern)
            for method, pattern in _BODY.explicit.constructs
        ],
    )


_STATES: Any = [type(state.__name__, (_State, state), {}) for state in states.state_classes]
