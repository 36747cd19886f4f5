"""The Rules sheet, and the hidden list that serves it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from .... import limits
from ....checking.validation import rule_faults
from ....problem import Problem, rules_in_force
from ....rules import CATALOGUE, Mode, Rule
from ....rules.cover import CoverRule
from ....rules.sentences import filled
from ....rules.sequences import FixedDays
from ....week import MONDAY_TO_SUNDAY
from ....wording import count, letters
from ...grid import Area
from .. import page as look
from ..page import TEXT, Formula, Highlight, Page, Style, absolute, columns, quoted
from .input_page import LISTS, UNUSED, InputPage, Validation, a_team, listed
from .sentences import sentence_formula

MOST_NEEDED = (
    "Shortage",
    "Overstaffing",
    "Spare people",
    "Work block length",
    "Days off block length",
    "Shift block length",
    "Rest between shifts",
    "Rest after nights",
    "Weekly rest",
    "Forward rotation",
    "Whole weekends",
    "Weekends off",
    "Average weekly hours",
    "Even weekly hours",
    "Start time changes",
)
SPARE_RULES, ROW_HEIGHT = 8, 28
ANY_ROW = "\0"  # stands for the number of the row, in a formula that serves several
RULE_CELLS = ("Min", "Max", "Length", "Shifts")
WIDTHS = {
    "Family": 12.5,
    "Rule": 25,
    "Mode": 7,
    "Min": 5.5,
    "Max": 5.5,
    "Length": 7,
    "Shifts": 9,
    "Weight": 7.5,
    "Teams": 10,
    "Unit": 9,
    "Length is in": 7,
    "In words": 42,
    "What it means": 54,
}
COLUMN = {heading: index for index, heading in enumerate(WIDTHS)}
# On the hidden sheet: a row for each rule, with its name, the cells that it uses, its two units and its help.
CATALOGUE_CELLS = Area(0, 0, len(CATALOGUE) - 1, len(RULE_CELLS) + 3)
WEEK_CELL = CATALOGUE_CELLS.bottom + 2, 0  # the week in words, for the sentences
# A plain conditional format can see another sheet only through a name.
RULE_USES, RULE_USES_CELLS = "RotaRuleUses", f"{LISTS}!{absolute(CATALOGUE_CELLS)}"


def template_rules(problem: Problem) -> list[Rule]:
    """Every rule, each with the row that it gets: the problem's own rows, or one that is Off."""
    return [replace(rule, row=row) for row, rule in enumerate(_in_order(problem), 2) if isinstance(rule, Rule)]


def _in_order(problem: Problem) -> Iterator[Rule | Sequence[Rule]]:
    """The most needed and the active rules. Then each family's others, after a row that stands for all of those."""
    defaults = [rule for rule in rules_in_force(problem) if isinstance(rule, CoverRule) and rule not in problem.rules]
    folded: list[Rule] = []
    for kind in CATALOGUE.values():
        own = [rule for rule in (*defaults, *problem.rules) if type(rule) is kind]
        rows = [rule for rule in own if rule.mode is not Mode.OFF or not any(rule_faults(rule, problem))]
        rows = rows or [kind(Mode.HARD if kind is FixedDays else Mode.OFF)]  # Off would ignore the Fixed sheet
        if kind.name in MOST_NEEDED or any(rule.mode is not Mode.OFF for rule in rows):
            yield from rows
        else:
            folded += rows
    for _, family in groupby(folded, lambda rule: rule.family):
        yield (rows := list(family))
        yield from rows


def lists_page(problem: Problem) -> InputPage:
    page = InputPage(LISTS)
    for kind in CATALOGUE.values():
        uses = (int(column in kind.uses) for column in RULE_CELLS)
        page.add([kind.name, *uses, kind.unit or None, kind.length_unit or None, kind.help])
    typed = 'TRIM(INDEX(Settings!$B:$B,MATCH("Week starts on",Settings!$A:$A,0)))'
    words = f'IF(OR({typed}="",{typed}="Monday"),{quoted(MONDAY_TO_SUNDAY)},"from "&{typed})'
    page.put(*WEEK_CELL, [Formula(f"IFERROR({words},{quoted(MONDAY_TO_SUNDAY)})", problem.week.words)])
    return page


def rules_page(problem: Problem, lists: Page) -> InputPage:
    """The sentences of the rows that the user adds are worked out on `lists`."""
    page = InputPage("Rules", frozen=(1, 2), landscape=True, one_page=True)
    page.set_widths(*WIDTHS.values())
    entries = list(_in_order(problem))
    spare = len(entries) + 2
    body = page.table(0, 0, list(WIDTHS), [[]] * (len(entries) + 1 + SPARE_RULES))

    def under(first: str, last: str = "") -> Area:
        return columns(body, COLUMN[first], COLUMN[last or first])

    page.style(Area(0, 0, 0, body.right), Style(wrap=True))
    page.style(body, Style(valign="center"))
    page.style(under("Family"), look.HEADING, Style(fill=look.PALE, align="left"))
    page.style(under("Rule"), Style(align="left", wrap=True))
    page.style(under("Shifts"), TEXT)
    page.style(under("Teams"), TEXT)
    page.style(under("Unit", "What it means"), Style(align="left", wrap=True, colour=look.MUTED, size=10))
    page.style(under("In words"), Style(colour=look.NAVY))
    headings = {spare - 1: "To use a rule twice, say a Hard limit and a tighter Soft wish, choose it again below."}
    family = ""
    for row, entry in enumerate(entries, 1):
        if isinstance(entry, Rule):
            page.put(row, 0, [entry.family if entry.family != family else None, *_cells(entry, row, problem)])
            family = entry.family
            for name in (name for name in RULE_CELLS if name not in entry.uses):
                page.style(Area(row, COLUMN[name], row, COLUMN[name]), Style(fill=UNUSED))
        else:
            family = entry[0].family
            headings[row] = f"{family}: {count(len(entry), 'more rule')}. Click the + in the left margin."
            page.folded.append(range(row + 1, row + 1 + len(entry)))
    for row in range(spare, body.bottom + 1):
        page.put(row, COLUMN["Unit"], _spare_cells(row, lists))
    for row, heading in headings.items():
        page.put(row, 0, [heading, *[None] * body.right], Style(fill=look.PALE, lines=False))
    needed = page.wrapped_heights()
    page.heights = {row: max(ROW_HEIGHT, needed.get(row, 0)) for row in range(1, body.bottom + 1)}
    page.heights |= dict.fromkeys(headings, 18)

    lookup = f"VLOOKUP($B{spare + 1},{RULE_USES},COLUMN()-2,FALSE)=0"
    page.greyed = [(under("Min", "Shifts")._replace(top=spare), lookup), (under("Weight"), 'OR($C2="Hard",$C2="Off")')]
    page.highlights += [
        Highlight(under("Mode"), "equal_to", "Hard", look.NAVY, look.WHITE),
        Highlight(under("Mode"), "equal_to", "Soft", "BBE1F6"),
        Highlight(under("Mode"), "equal_to", "Prefer", look.PALE_GREEN),
        Highlight(under("Mode"), "equal_to", "Off", look.WHITE, look.MUTED),
    ]
    names = f"{LISTS}!{absolute(columns(CATALOGUE_CELLS, 0))}"
    page.validations = [
        Validation(under("Rule"), "list", "Choose a rule from the list.", names),
        # Not strict, since Yes and No are read too.
        Validation(under("Mode"), "list", "Choose Off, Hard, Soft or Prefer.", '"Off,Hard,Soft,Prefer"', strict=False),
        Validation(under("Min", "Max"), "decimal", "Enter a number, 0 or more, in the rule's unit.", 0, limits.MONEY),
        Validation(under("Length"), "decimal", f"Enter a number from 1 to {limits.RULE_WEEKS}.", 1, limits.RULE_WEEKS),
        Validation(under("Weight"), "decimal", "Enter a number, 0 or more.", 0, limits.WEIGHT),
        a_team(under("Teams"), several=True),
    ]
    return page


def _address(heading: str, row: int) -> str:
    return f"${letters(COLUMN[heading])}{row + 1}"


def _if_active(row: int, sentence: str) -> str:
    mode = _address("Mode", row)
    return f'IF(OR({mode}="Hard",{mode}="Soft",{mode}="Prefer"),{sentence},"")'


def _sentence_if_chosen(kind: type[Rule], row: int, sheet: str = "") -> str:
    return _sentence_for_any_row(kind, sheet).replace(ANY_ROW, str(row + 1))


@cache
def _sentence_for_any_row(kind: type[Rule], sheet: str) -> str:
    cells = {heading: f"{sheet}${letters(column)}{ANY_ROW}" for heading, column in COLUMN.items()}
    cells["Week"] = f"{LISTS}!{absolute(Area(*WEEK_CELL, *WEEK_CELL)).partition(':')[0]}"
    return f'IF({cells["Rule"]}={quoted(kind.name)},{sentence_formula(kind.sentence_parts(), cells)},"")'


def _cells(rule: Rule, row: int, problem: Problem) -> list[object]:
    """From Rule on."""
    shifts, teams = listed(rule.shifts, problem) or None, ", ".join(rule.teams) or None
    typed: dict[str, str | float | None] = dict(zip(RULE_CELLS, (rule.min, rule.max, rule.length, shifts)))
    cells = typed | {"Mode": str(rule.mode), "Teams": teams, "Week": problem.week.words}
    said = "" if rule.mode is Mode.OFF else filled(rule.sentence_parts(), cells)
    return [
        rule.name,
        str(rule.mode),
        *typed.values(),
        rule.weight if rule.mode in (Mode.SOFT, Mode.PREFER) or rule.weight != 1 else None,
        teams,
        rule.unit or None,
        rule.length_unit or None,
        Formula(_if_active(row, _sentence_if_chosen(type(rule), row)), said),
        rule.help,
    ]


def _spare_cells(row: int, lists: Page) -> list[Formula]:
    """From Unit on. One formula cannot hold every rule's sentence, so each stands beside its rule on `lists`."""
    column, name = len(lists.rows[0]), _address("Rule", row)
    for index, kind in enumerate(CATALOGUE.values()):
        lists.put(index, column, [Formula(_sentence_if_chosen(kind, row, "Rules!"), "")])
    table = f"{LISTS}!{absolute(CATALOGUE_CELLS._replace(right=column))}"
    unit, length, about, sentence = (
        f'IFERROR(VLOOKUP({name},{table},{index + 1},FALSE)&"","")'
        for index in (*range(CATALOGUE_CELLS.right - 2, CATALOGUE_CELLS.right + 1), column)
    )
    # The workings do not follow a sort, and would then be those of another row.
    lists.put(len(CATALOGUE), column, [Formula(f"ROW(Rules!{name})", row + 1)])
    sentence = f'IF(ROW()={LISTS}!${letters(column)}${len(CATALOGUE) + 1},{sentence},"")'
    return [Formula(text, "") for text in (unit, length, _if_active(row, sentence), about)]
