"""A quicker way to read short statements and goals, a literal at a time.

Programs repeat their literals, and still more their lists of arguments. So each is read once, and kept with
its `Spelling`. Text that is faulty, or that means more than its literals do apart, is left to the parser.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import cast

from topdown.errors import ParseError
from topdown.limits import NEVER, Limits
from topdown.places import Place, Source
from topdown.syntax.body_parser import BodyParser
from topdown.syntax.lone_variables import quantified_command
from topdown.syntax.notation import show
from topdown.syntax.operators import INFIX
from topdown.syntax.quoting import quote
from topdown.syntax.spelling import spell
from topdown.syntax.statements import Action, Atom, Command, Literal, Rule, Spelling, spelt_literal
from topdown.syntax.term_parser import Locator
from topdown.syntax.terms import Term, Value, Variable, compound
from topdown.syntax.tokens import statement_tokens
from topdown.syntax.vocabulary import SPECIAL_WORDS

_LONGEST = 1_000  # characters, so that no usual limit can be passed
_KEPT = 1 << 13
_LIMITS = Limits()

_STATEMENT = re.compile(r"""([^.'"%#]*(?:(?:\.[0-9]|'[^'\n]*'|"[^"\n]*")[^.'"%#]*)*)\.(?!\S)\s*""")
_COMMAND = re.compile(r"(always |)(assert|retract) (event |)")
_KEYWORD = re.compile(r"(?:assert|retract|always|cancel|event|when|holds)\b")
_PIECES = re.compile(r"(?:^|,)([^,()]*(?:\([^()]*(?:\([^()]*(?:\([^()]*\)[^()]*)*\)[^()]*)*\)[^,()]*)*)")
_ATOM = re.compile(r"\s*(not |)([a-z][A-Za-z0-9_]*)(\(.*\)|)\s*")
CONSTANT = r"""[a-z][A-Za-z0-9_]*|[1-9][0-9]{0,17}|0|'[ -&(-\[\]-~]*'|"[ !#-\[\]-~]*\""""
_CELL = rf"{CONSTANT}|[A-Z][A-Za-z0-9_]*"
_PLAIN_ARGUMENTS = re.compile(rf"\((?:[a-z][A-Za-z0-9_]*\(|(?:{_CELL})\)*(?:, ?|\Z))+(?<=\))")
_TOKENS = re.compile(r"""\w+\(?|'[^']*'|"[^"]*"|\)""")
_ACTIONS = {action.value: action for action in Action}
_NOT_PLAIN = frozenset({*SPECIAL_WORDS, *INFIX})

# The arguments of an atom, and what follows its name in the fields of its `Spelling`.
_Arguments = tuple[tuple[Value, ...], str, str, tuple[Variable, ...], tuple[str, ...], int]


def suits(dialect: str | None, own: frozenset[str], limits: Limits) -> bool:
    """Whether literals mean what they usually do, so that those kept from other texts will serve."""
    return dialect != "revision" and not own and limits.depth >= _LONGEST and limits.digits >= 2 * _LONGEST


def is_plain(name: str) -> bool:
    """Whether a term with this name means nothing to the language, and prints as it is written."""
    return name.isidentifier() and name not in _NOT_PLAIN


def read_simple_rule(locator: Locator, position: int) -> tuple[Command, int] | None:
    """The rule or the command at a position and the offset after it, or None if it takes the parser."""
    found = _STATEMENT.match(locator.text, position, position + _LONGEST)
    if found is None or (end := found.end()) == position + _LONGEST:
        return None
    text = found[1]
    if _KEYWORD.match(text):
        parts = _command(text)
        return parts and (quantified_command(Command(parts[0], locator.place(position), *parts[1:])), end)
    first, neck, rest = text.partition(":-")
    head = _atom(first, 0)
    body = _body(rest, head.spelling.blanks) if head and neck else ()
    if head is None or body is None:
        return None
    command = Command(Rule(head, body), locator.place(position), Action.ASSERT, (), False, False, True)
    return quantified_command(command), end


def read_simple_goal(text: str) -> tuple[Literal, ...] | None:
    """The literals of a goal that begins at the start of the text, or None if it takes the parser."""
    if len(text) > _LONGEST or not text[:1].isalpha() or text.startswith("holds"):
        return None
    return _body(text.rstrip().removesuffix("."), 0)


@lru_cache(maxsize=_KEPT)
def _command(text: str) -> tuple[Rule, Action, tuple[Literal, ...], bool, bool] | None:
    """The fields of a command whose rule is a fact, less its place."""
    words = _COMMAND.match(text)
    if words is None:
        return None
    fact, when, rest = text[words.end() :].partition(" when ")
    head = None if _KEYWORD.match(fact.lstrip()) else _atom(fact, 0)
    condition = _body(rest, head.spelling.blanks) if head and when else ()
    if head is None or condition is None:
        return None
    return Rule(head), _ACTIONS[words[2]], condition, bool(words[1]), bool(words[3])


def _body(text: str, blanks: int) -> tuple[Literal, ...] | None:
    pieces = _PIECES.findall(text)
    if len(",".join(pieces)) != len(text):
        return None
    literals = []
    for piece in pieces:
        literal = _atom(piece, blanks) or _parsed(piece, blanks)
        if literal is None:
            return None
        blanks += literal.spelling.blanks
        literals.append(literal)
    return tuple(literals)


@lru_cache(maxsize=_KEPT)
def _atom(text: str, blanks: int) -> Literal | None:
    """A literal of a predicate with a plain name. `blanks` counts each `_` before it in its statement."""
    found = _ATOM.fullmatch(text)
    if found is None:
        return None
    negation, name, brackets = found.groups()
    if name in _NOT_PLAIN or not (arguments := _arguments(brackets, negation, blanks)):
        return None
    values, shown, prolog, variables, names, blanks = arguments
    prolog = f"not({name}{prolog})" if negation else name + prolog
    spelling = Spelling(negation + name + shown, prolog, variables, names, blanks)
    return spelt_literal(cast(Atom, compound(name, values)), bool(negation), spelling)


@lru_cache(maxsize=_KEPT)
def _arguments(brackets: str, negation: str, blanks: int) -> _Arguments | None:
    if not brackets:
        return (), "", "", (), (), 0
    if _PLAIN_ARGUMENTS.fullmatch(brackets) and (plain := _plain_arguments(brackets)):
        return plain
    literal = _parsed(f"{negation}p{brackets}", blanks)
    if literal is None or not isinstance(literal.atom, Term) or literal.atom.name != "p":
        return None
    shown, prolog, variables, names, blanks = literal.spelling
    prolog = prolog[len("not(") : -1] if negation else prolog
    return literal.atom.args, shown[len(negation) + 1 :], prolog[len("'p'") :], variables, names, blanks


def _plain_arguments(brackets: str) -> _Arguments | None:
    """Compounds of names, variables, natural numbers and plain quoted text. None if a bracket is unpaired."""
    variables: list[Variable] = []
    enclosing: list[tuple[str, list[Value]]] = [("", [])]
    values: list[Value] = []
    shown, prolog = ["("], ["("]
    for token in _TOKENS.findall(brackets):
        if not enclosing:
            return None
        text = token
        if token == ")":
            name, outer = enclosing.pop()
            outer.append(compound(name, tuple(values)) if name else tuple(values))
            values = outer
            shown[-1] = prolog[-1] = ")"  # in place of the comma after the last argument
        elif token[-1] == "(":
            if token[:-1] in _NOT_PLAIN:
                return None
            enclosing.append((token[:-1], values))
            values = []
            shown.append(token)
            prolog.append(token)
            continue
        else:
            if token >= "a":
                values.append(token)
            elif token >= "A":
                variables.append(Variable(token))
                values.append(variables[-1])
            elif token >= "0":
                values.append(int(token))
            else:
                values.append(token[1:-1])
                text, token = show(token[1:-1]), quote(token[1:-1])
            shown.append(text)
            prolog.append(token)
        shown.append(",")
        prolog.append(",")
    if enclosing:
        return None
    names = tuple([f"=('{variable.name}',{variable.name})" for variable in variables])
    return (
        cast("tuple[Value, ...]", values[0]),
        "".join(shown[:-1]),
        "".join(prolog[:-1]),
        tuple(variables),
        names,
        0,
    )


@lru_cache(maxsize=_KEPT)
def _parsed(text: str, blanks: int) -> Literal | None:
    """Any literal that the parser reads with nothing to say, and that no comma beside it can split."""
    if ";" in text or "->" in text or "%" in text or "/*" in text:
        return None
    parser = BodyParser(Locator(text, Place(Source("", text), 1)), None, frozenset(), _LIMITS, NEVER)
    try:
        parser.start(statement_tokens(text, 0, _LIMITS, NEVER), blanks)
        literal, *others = parser.body()
    except ParseError:
        return None
    if others or parser.warnings or parser.tokens[parser.index][0] != "end":
        return None
    return spelt_literal(literal.atom, literal.negated, spell(literal))
