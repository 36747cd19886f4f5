"""The words by which sheets, columns and days are known. Patterns match a whole `heading`."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache

from ... import wording
from ..grid import text_of


@dataclass(frozen=True)
class Layout:
    """One kind of input sheet. The first required column is the table's key."""

    name: str
    other_names: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)  # by column
    with_days: bool = False
    team_column: str = ""
    is_optional: bool = False
    format_3_columns: tuple[str, ...] = ()  # in an older workbook, a column of that name is the user's own
    from_format: int = 1  # and so is a sheet of this name, before this format

    @property
    def key(self) -> str:
        return self.required[0]

    @property
    def columns(self) -> tuple[str, ...]:
        return *self.required, *self.optional

    def with_teams(self) -> "Layout":
        return replace(self, optional=(*self.optional, self.team_column)) if self.team_column else self

    def in_format_3(self) -> "Layout":
        synonyms = {name: _FORMAT_3_SYNONYMS[name] for name in self.format_3_columns if name in _FORMAT_3_SYNONYMS}
        return replace(self, optional=(*self.optional, *self.format_3_columns), synonyms={**self.synonyms, **synonyms})

    def column_called(self, words: str) -> str | None:
        """By its own name, or by one that has always counted as that."""
        return self._by_words.get(words)

    @cached_property
    def _by_words(self) -> dict[str, str]:
        return {words: name for name in reversed(self.columns) for words in (name.casefold(), *self._aliases(name))}

    def _aliases(self, name: str) -> tuple[str, ...]:
        return _KEY_ALIASES.get(name, ()) if name == self.key or name in ("Team", "Teams") else ()

    def column_meant(self, words: str) -> str | None:
        return next((name for name, pattern in self.synonyms.items() if re.fullmatch(pattern, plain(words))), None)


_FORMAT_3_SYNONYMS = {"On call": "on.?call( times?)?|stand.?by", "Call hours": "call.?out hours|call (hrs|h)"}
_KEY_ALIASES = {"Shift": ("code", "shifts"), "Name": ("names",), "Team": ("teams",), "Teams": ("team",)}
_STAFF = "(staff|employee|worker|nurse|doctor|colleague|member|person|team member|staff member)s?"
PERSON = f"{_STAFF}|people|who|({_STAFF}|full)'?s? names?|namn|navn|naam|nom|nombre|nome|nimi|mitarbeiter(in)?"
WEEK = "weeks?|wk|w|(rota |cycle |rotation )?(week|wk|line) ?(no|nr|number|#)?|woche|kw|vecka|uge|uke|semaine|semana"
_IN_UNITS = r",?( in)?( (h|hrs?|hours?|mins?|minutes|days?|value|limit|allowed))*"
_MEAL = "lunch|meal|dinner|tea|coffee|rest|unpaid|morning|afternoon|first|second|1st|2nd|extra|other"
BREAK = (
    rf"((unpaid )?(({_MEAL}) )?breaks?|(unpaid )?(lunch|meals?|dinner)|unpaid|pause|pauze|pausa|rast|tauko)"
    rf"( ?[0-9])?( time| length| duration)?{_IN_UNITS}"
)
SETTINGS = Layout(
    "Settings",
    "setting|options|parameters|config(uration)?|set ?up|einstellungen|installningar",
    ("Setting", "Value"),
    synonyms={"Setting": "settings|parameters?|options?|name|key|item", "Value": "values|entry|answer"},
)
SHIFTS = Layout(
    "Shifts",
    "shift|(shift|duty) ?(types?|times?|codes?|list|definitions?|hours)|duties|schichten|dienste|skift|pass|turnos",
    ("Code", "Start", "End"),
    ("Break", "Group", "Name"),
    {
        "Code": r"codes|abbr(ev(iation)?)?|short( name| code)?|symbol|letter|(shift )?id|kurzel|kod",
        "Start": r"from|(shift )?(starts?|starting|begins?|beginning)( at| time)?|(time |clock )?in|von|beginn|fran",
        "End": r"to|until|till|(shift )?(ends?|ending|finish(es)?|stop)( at| time)?|(time |clock )?out|bis|ende|slut",
        "Break": BREAK,
        "Group": "shift group|groups",
        "Name": "shifts?|duty|(shift|duty|full|long) (name|type)|title|label|schicht",
    },
    format_3_columns=("On call", "Call hours"),
)
DEMAND = Layout(
    "Demand",
    "demands|(weekly |staff(ing)? )?(demand|needs?|requirements?|levels)|staffing|staff needed|cover|manning|bedarf"
    "|bemanning",
    ("Shift",),
    synonyms={"Shift": "shift (name|type)s?|duty|duties|schicht|dienst|skift|pass|turno"},
    with_days=True,
    team_column="Teams",
)
RULES = Layout(
    "Rules",
    "rule|constraints?|(rota|work(ing)?( time)?|scheduling) rules|regeln|regler",
    ("Rule", "Mode"),
    ("Min", "Max", "Length", "Shifts", "Weight"),
    {
        "Rule": "rules|constraints?|(rule )?name",
        "Mode": "type|kind|strength|status|(off ?[/,] ?)?hard ?(/|or|,) ?soft( ?(/|or) ?off)?\\??",
        "Min": f"(min(imum)?|at least|lower( bound)?|lowest){_IN_UNITS}",
        "Max": f"(max(imum)?|at most|up to|upper( bound)?|highest){_IN_UNITS}",
        "Length": "period( length)?|window",
        "Shifts": r"appl(y|ies) to( shifts?)?|(which |for |on |only )?shifts?(\(s\))?|(shift )?codes?|shift types?",
        "Weight": "(penalty )?weight(s|ing)?|penalty|penalties|penalty points",
    },
    team_column="Teams",
)
TEAMS = Layout(
    "Teams",
    "team",
    ("Team",),
    ("People",),
    {"Team": "(team )?name", "People": "(team )?size|head ?count|staff|count|number( of people)?"},
    is_optional=True,
)
PEOPLE = Layout(
    "People",
    f"({_STAFF}|names?|people|personnel)( list| names)?|(the |our )?team|crew|personal|mitarbeiter",
    ("Name",),
    synonyms={"Name": PERSON},
    team_column="Team",
    is_optional=True,
)
FIXED = Layout(
    "Fixed",
    "(fixed|locked|pinned) ?(days?|shifts?|cells?|duties|assignments?)?",
    ("Week",),
    synonyms={"Week": WEEK},
    with_days=True,
    team_column="Team",
    is_optional=True,
    format_3_columns=("Cycle",),
)
CHANGES = Layout(
    "Changes",
    "change",
    ("Name", "From", "Code"),
    ("To",),
    {
        "Name": PERSON,
        "From": "date|day|(start|first|from)( date| day)?|date from",
        "To": "until|till|(end|last|to)( date| day)?|date to",
        "Code": "codes|(new )?shift|absence|type|change",
    },
    is_optional=True,
    from_format=3,
)
ROTATION = replace(FIXED, name="Rotation", other_names="(current |today's |our )?(rota|roster|rotations?|schedule)")
INPUTS = (SETTINGS, SHIFTS, DEMAND, RULES, TEAMS, PEOPLE, FIXED, CHANGES)

FIRST_NAME = "(first|given|fore|christian) ?names?|first|vorname|fornamn|prenom|voornaam"
LAST_NAME = "(last|family|sur|second) ?names?|last|nachname|efternamn|achternaam|apellidos?"
SETTING_SYNONYMS = {
    "People": "(number of |no of )?(people|staff|employees|crews)|head ?count",
    "Weeks between people": "weeks between( crews)?",
    "Day starts at": "day starts?",
    "Week starts on": "week (starts|begins)( on)?|first day of the week",
    "Start date": "first date|starting date",
    "Time zone": "timezone",
    "Public holidays": "(bank |national )?holidays|public holiday",
}
# Headers over what is there for people to read, and over what numbers or adds up the rows.
REMARKS = (
    r"(.* )?(notes?|remarks?|comments?)|description|details?|info|why|reason|source|ref(erence)?|help|explanation"
    r"|what it means|in words|kommentare?|bemerkung(en)?|anmerkung(en)?|notiz(en)?|anteckning(ar)?|opmerking(en)?"
)
LENGTH_IN = "length (is )?in"  # only our own Rules sheet has this header
HELP = "what it means"  # over our own help, which is all sentences
SUMS = "(.* )?(totals?|sum)( .*)?|per week|weekly|summe|gesamt|summa"
LABELS = (
    r"#|no|nr|(.* )?(id|number|no)|row|line|(.* )?(phone|tel|mobile|e-?mail).*|ext|address|initials|colou?r"
    rf"|family|unit|{LENGTH_IN}|average|{SUMS}"
)
CAPTIONS = rf"({WEEK})\.? ?[0-9]+\b.*|(hard|soft|general|legal|other|more|advanced)( rules| settings)?|key|{REMARKS}"
# Captions over days that hold something else than the people needed.
OTHER_FIGURES = (
    r".*\b(hours?|hrs|minutes|costs?|pay|fte|wte|budget|actuals?|scheduled|staffed|difference|diff|gap|old|previous"
    r"|last year|max(imum)?|ideal|stunden|timmar)\b.*"
)
TOTAL = r"(grand )?totals?\b.*|sum"
OTHER_TOTALS = r"sub-?total.*|.* total|summe|gesamt|summa|totalt|totaal|totale|suma|razem|yhteensa|i alt"
EVERYONE = "all( (staff|teams|people))?|every(one|body)|(whole|entire) .*|overall|(al)?together|combined|head ?count"
SUBHEADINGS = (
    r"(.* )?(nurses|doctors|assistants|seniors|juniors|students|managers|carers|operators|staff|timers|team|leavers"
    r"|reserves|hcas|rns|trainees)|(team|group|ward|band|grade|crew) \w{1,2}|(full|part).time|days|nights|bank|agency"
    r"|left|former.*|on leave"
)
ABSENCE = r"\b(left|leaving|leaver|leave|retired|sick|quit|resigned|maternity|part.time|only|until|from|no|not)\b|%"
VACANCY = r"vacan(t|cy).*|tb[acd]|none|nobody|\?+|x+"
REQUESTS = "requests?|wishes|leave|holidays?|absences?"
WISH = r"\b(max(imum)?|min(imum)?|at (least|most)|no more|never|nobody|must|should|always|only|in a row)\b"
OFF_MARKS = ("x", "o", "0", "/", ".", "_")
OFF_WORDS = (*OFF_MARKS, "rd", "r", "do", "r/d", "d/o", "--", "×", "\\", "rest", "rest day", "day off", "free", "frei")
DAY_GROUPS = {
    "week ?days?|work(ing)? ?days?|werktage?|wochentage?|vardag(ar)?|hverdage?r?|semaine|laborables?": (0, 1, 2, 3, 4),
    "week.?ends?|w/e|wochenende|helg(er)?|fin de semana|viikonloppu": (5, 6),
    "daily|(every|each|per) ?day|all (days|week)|taglich": (0, 1, 2, 3, 4, 5, 6),
}
UNITS = {
    "seconds": "s|secs?|seconds?",
    "minutes": "m|mins?|minutes?",
    "hours": "h|hrs?|hours?",
    "days": "d|days?",
    "weeks": "w|wks?|weeks?",
    "months": "months?",
}
# What brackets may add to a name without changing its meaning.
HARMLESS = (
    r"(\W|[0-9]+ ?(h|hours?)\b|h+.mm|[dmy]+\W[dmy]+\W[dmy]+|\b(optional|required|time|clock|date|am|pm|next day|unpaid"
    r"|if|any|only|for|soft|rules?|points|penalty|number|total|of|in|iana|monday|s|codes?|eu|law|legal|agreed)\b)*"
)
ENGLISH = "en"
LANGUAGES = "de fr es it pt nl sv da nb fi is pl cs sk hu ro el ru uk bg hr sl et lv lt tr ca ga cy".split()  # noqa: SIM905

_ALIASES = {"minimum": "min", "maximum": "max", "shift code": "code", "start time": "start", "end time": "end"}
_BREAK = re.compile(r"(unpaid )?breaks?,?( time| length)?( in)?( (unpaid|mins?|minutes|h|hrs?|hours?))?")
_BRACKETS = re.compile(r" ?[(\[]([^(\[]*)[)\]]$")


@lru_cache(maxsize=4096, typed=True)  # each cell of the first rows is tried as a header, for each kind of sheet
def heading(value: object) -> str:
    """A header or a name, without case, words in brackets, or a trailing colon."""
    words = _BRACKETS.sub("", _trimmed(value)).replace("_", " ")
    return "break" if _BREAK.fullmatch(words) else _ALIASES.get(words, words)


def bracketed(value: object) -> str:
    match = _BRACKETS.search(_trimmed(value))
    return match[1].strip() if match else ""


def _trimmed(value: object) -> str:
    return text_of(value)[:200].casefold().rstrip(":*. ")


def plain(words: str) -> str:
    """Without accents."""
    if words.isascii():
        return words
    return "".join(letter for letter in unicodedata.normalize("NFKD", words) if not unicodedata.combining(letter))


def says(pattern: str, value: object) -> bool:
    return bool(re.fullmatch(pattern, plain(heading(value))))


def is_harmless(words: str) -> bool:
    return len(words) <= 30 and bool(re.fullmatch(HARMLESS, words))


def unit_of(words: str) -> str | None:
    return next((unit for unit, pattern in UNITS.items() if re.fullmatch(rf"(in )?({pattern})\.?", words)), None)


@cache
def day_names(language: str) -> list[set[str]]:
    """From Monday, without case or accents."""
    if language == ENGLISH:
        # Timetables write R for Thursday and U for Sunday.
        return [{name.casefold(), letter} for name, letter in zip(wording.DAY_NAMES, "mtwrfsu")]
    from babel import Locale

    forms = Locale(language).days["stand-alone"]
    widths = [width for width in ("wide", "abbreviated", "short", "narrow") if width in forms]
    return [{re.split(r"\W", plain(forms[width][day].casefold()))[0] for width in widths} for day in range(7)]
