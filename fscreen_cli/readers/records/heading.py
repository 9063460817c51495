"""The keys that any analysis may have: its id, settings, notes and extra facts."""

from collections.abc import Mapping

from fscreen_cli.analysis.errors import suggest
from fscreen_cli.analysis.settings import NO_OPTIONS, Options
from fscreen_cli.analysis.summaries import NO_EXTRA, Note
from fscreen_cli.analysis.vocabulary import Adjust, Code
from fscreen_cli.readers.records.fields import Fields

SETTING_KEYS = frozenset(Options._fields)
KEYS = SETTING_KEYS | {"id", "kind", "notes", "extra"}
# Notes about how numbers were read cannot be recomputed from them, so input may carry these.
_CARRIED_CODES = (Code.READING, Code.SPREAD_ASSUMED, Code.ROWS_DROPPED)


def read_options(fields: Fields, weaker: Options = NO_OPTIONS) -> Options:
    if fields.record.keys().isdisjoint(SETTING_KEYS):
        return weaker
    adjust = fields.text("adjust")
    if adjust and (adjust := adjust.lower().replace("š", "s").replace("á", "a")) not in list(
        Adjust
    ):
        raise fields.error("adjust", f"which is not a method. {suggest(adjust, Adjust)}")
    levels = fields.level("alpha0"), fields.level("alpha")
    switches = fields.boolean("p_only"), fields.boolean("exact")
    return Options(*levels, Adjust(adjust) if adjust else None, *switches).over(weaker)


def read_extra(fields: Fields) -> Mapping[str, str]:
    if "extra" not in fields.record or not fields.has("extra"):
        return NO_EXTRA
    extra = fields.child(fields.record["extra"], "'extra'")
    extra.allow(set(extra.record))
    return {key: extra.text(key) or "" for key in extra.record}


def read_notes(fields: Fields) -> tuple[Note, ...]:
    if "notes" not in fields.record:
        return ()
    notes = []
    for item in fields.items("notes"):
        if isinstance(item, str):
            notes.append(Note(Code.READING, item))
            continue
        note = fields.child(item, "Each note")
        note.allow({"code", "message"})
        if (code := note.text("code") or Code.READING) not in _CARRIED_CODES:
            raise note.error("code", f"but it must be one of {', '.join(_CARRIED_CODES)}.")
        notes.append(Note(Code(code), note.text("message") or ""))
    return tuple(notes)
