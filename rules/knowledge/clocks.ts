// The ways to read a clock.

export const CLOCK_METHOD = /^(now|getTime|valueOf|uptime|bigint|hrtime)$/;

export const CLOCK_READING =
  /^((globalThis\.|window\.)?(Date|performance)\.now|process\.uptime|(process\.)?hrtime(\.bigint)?)\(\)$/;

/** The clock that `timed` takes unless it is given another. */
export const DEFAULT_CLOCK = "Date.now()";

/** The same clock, as an object. */
export const DATE_READING = /^new Date(\(\))?$/;

/** These turn a date into a number. */
export const DATE_TO_NUMBER = /^(getTime|valueOf)$/;

export const BIGINT_CLOCK = /\.bigint\(\)$/;

/** It gives a pair of numbers, and the time since one when it is handed that. */
export const PAIR_CLOCK = /hrtime\(\)$/;

/** The first word in the name of a function that reports a time. */
export const REPORT_VERB = "report";
