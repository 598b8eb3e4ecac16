import { wordsOf } from "../syntax/names";

function hasWord(pattern: RegExp): (name: string) => boolean {
  return (name) => wordsOf(name).some((word) => pattern.test(word));
}

/** True while something is going on. */
export const namesActivity = hasWord(
  /^(?!(miss|warn|sett|str|noth|exist|remain)ing$)\w{3,}ing$|^(being|busy|locked|lock|progress|flight|suppress(ed)?|ignore|mute[d]?|skip|silent|guard|spinner|loader|in|inside|during)$/,
);

/** True while the object is free, so that raising the flag means setting it to false. */
export const namesAvailability = hasWord(
  /^(idle|enabled?|can|allow(ed)?|free|available|interactive|notify|emit|fire|should|auto|listen|track(ing)?|clickable|editable)$/,
);

const isOutcomeWord = hasWord(
  /^(dirty|fail(ed|ure)?|errors?|errored|threw|thrown|stale|needs?|invalid|valid|changed|changes|modified|unsaved|broken|corrupt(ed)?|ok|success|found|compatible|supported|first|empty|offline|missing|inaccessible|unavailable|unreachable|unsupported)$/,
);

const LEADS_WITH_ACTION =
  /^(?!(pend|miss|exist|remain)ing$)\w{3,}ing$|^(ignore|suppress|skip|mute)$/;

/**
 * Records how something went. It is meant to stay as it is when the work fails.
 * `savingChanges` and `ignoreErrors` say what is going on, and record nothing.
 */
export function namesResult(name: string): boolean {
  const [first = "", ...rest] = wordsOf(name).filter((word) => word !== "is");
  return (
    isOutcomeWord(name) &&
    !(LEADS_WITH_ACTION.test(first) && !/^(failed|errored|error)$/.test(rest.at(-1) ?? ""))
  );
}

/** Counts how many calls are under way. */
export const namesDepth = hasWord(
  /^(depth|level|nest(ing|ed)?|indent|pending|active|busy|locks?|flight|inflight|inside|running|loading|updating|suspend(ed)?|batch(ing)?|concurren(t|cy)|recursion|outstanding|progress)$/,
);

/** Describes a lasting condition, which a failed attempt does not bring about. */
export const namesCondition = hasWord(
  /^(connected|open(ed)?|alive|online|loaded|initiali[sz]ed|started|authenticated|logged|visible|mounted|attached|active)$/,
);

/** Holds something back, for a while or for good. */
export const namesBlock = hasWord(
  /^(disabled|paused|suspended|blocked|frozen|readonly|inert|wait)$/,
);

/** Asks for work, and stays up until that work is done. */
export const namesRequest = hasWord(/^(pending|queued|scheduled|requested)$/);

/** `inList`, but not `inProgress`. */
export function namesPlaceInWalk(name: string): boolean {
  const [first, place = ""] = wordsOf(name);
  return (
    /^(in|inside)$/.test(first ?? "") &&
    !/^(progress|flight|use|transaction|batch|update|)$/.test(place)
  );
}

/** Says that something has been looked up or checked, which it does no harm to do again. */
export const namesFinding = hasWord(
  /^(validated|verified|checked|detected|probed|collected|resolved|computed|cached|loaded)$/,
);

/** Work that ends. `closing` and `listening` are activities too, but may well last for good. */
export const namesBusy = hasWord(
  /^(busy|(re|up|down|pre)?loading|saving|submitting|(re)?fetching|sending|syncing|refreshing|searching|processing|updating|deleting|creating|importing|exporting|generating|spinner)$/,
);

/** `busy` and `inFlight`, or a promise under such a name. `loadPromise` may be meant to be kept. */
export function namesWorkInFlight(name: string): boolean {
  return namesActivity(name) || wordsOf(name).includes("inflight");
}

export const namesPromise = hasWord(/^(promise|task|deferred|future)$/);

/** A function that its owner runs once, on starting. */
export function namesStartUp(name: string): boolean {
  const [verb = ""] = wordsOf(name).filter((word) => word !== "ng" && word !== "on");
  return /^(init(iali[sz]e)?|setup|start|boot(strap)?|configure|register|activate|mount(ed)?|install)$/.test(
    verb,
  );
}

/** Work that only looks something up or sets a value, which it does no harm to do twice. */
export const REPEATABLE_WORK =
  /^[_#]?(mkdirp?|ensureDir|access|l?stat|pathExists|exists|json|text|import|sleep|delay|nextTick|set(?!Up)[A-Z]\w*)$|^(readFile|readdir)$/;

export const LOOK_UP =
  /^[_#]?(get|fetch|load|read|find|query|list|resolve|lookup|search|select|request|retrieve|detect|check|parse|compute|calculate|determine|is|has|render|download|init|initiali[sz]e)(?![a-z])/;

/** Work that leaves something running or open, which the loser of a race never closes. */
export const OPENS_RESOURCE =
  /^[_#]?(create|connect|open|launch|spawn|start|subscribe|listen)(?![a-z])/;

/** A call that lets in one caller at a time. */
export const SERIALISES = /exclusive|lock|mutex|queue|serial|acquire/i;

/** A comment that accepts that the work may run twice. */
export const ACCEPTS_OVERLAP = /\bracy\b|idempotent|safe to (call|run|repeat)|harmless/i;

export const namesCache = hasWord(/^(cache[ds]?|memo(ized)?)$/);

/** A class whose state is thrown away with a run that fails. */
export const WALKER = /Serializer|Parser|Printer|Visitor|Walker|Tokenizer|Lexer|Generator|Compiler/;

/** The condition of a branch that gives up. */
export const GIVES_UP = /err|fail|invalid/i;

/** Whether a name is true while its owner is there, or once it is gone. Nothing if it says neither. */
export function meansAlive(name: string): boolean | undefined {
  const plain = name.replace(/(Ref)?(\.(current|value))?$/, "");
  if (/(unmounted|disposed|destroyed)$|^(is)?cancell?ed$/i.test(plain)) return false;
  return /(mounted|alive)$/i.test(plain) ? true : undefined;
}

/** Holds the item that work is being done on, as `deletingId` does, and nothing otherwise. */
export function namesBusyItem(name: string): boolean {
  return (
    namesBusy(name) && /^(id|key|index|name|row|item|\w+ing)$/.test(wordsOf(name).at(-1) ?? "")
  );
}

export const namesVisibility = hasWord(
  /^(show[ns]?|open(ed)?|visible|expanded|modal|dialog|menu)$/,
);

/** A call that waits for the user's answer in a modal dialog. */
export const ASKS_USER = /^(confirm|prompt)$|(Confirm|Prompt)(Dialog|Modal)?$/;

/** These run a callback again whether or not its last run is over. */
export const RUNS_REPEATEDLY = /^(setInterval|on|add(Event)?Listener|subscribe|watch|forEach|map)$/;
