/** One of the three things that a report rests on. */
export interface Fact {
  /** `weak` is enough for strict mode alone: a name, a failure with no source, or low stakes. */
  strength: "strong" | "weak" | "absent";
  /** A clause in lower case, with the line that shows it: "the guard on line 4 reads it". */
  text: string;
}

export interface Evidence {
  /** This must be undone here. */
  duty: Fact;
  /** A way out that skips it really happens. */
  miss: Fact;
  /** The program goes on, and is the worse for it. */
  stakes: Fact;
}

export type Verdict = "report" | "strict" | "none";

export const strong = (text: string): Fact => ({ strength: "strong", text });
export const weak = (text: string): Fact => ({ strength: "weak", text });
export const absent = (text: string): Fact => ({ strength: "absent", text });

export function verdictOf({ duty, miss, stakes }: Evidence): Verdict {
  const strengths = [duty, miss, stakes].map(({ strength }) => strength);
  if (strengths.includes("absent")) return "none";
  return strengths.includes("weak") ? "strict" : "report";
}
