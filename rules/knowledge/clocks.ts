// The ways to read a clock.

export const CLOCK_METHOD = /^(now|getTime|uptime|bigint)$/;

export const CLOCK_READING =
  /^((globalThis\.|window\.)?(Date|performance)\.now|new Date\(\)\.getTime|process\.uptime|(process\.)?hrtime\.bigint)\(\)$/;

/** These read the clock that `timed` takes unless it is given another. */
export const DEFAULT_CLOCK = /^(Date\.now|new Date\(\)\.getTime)\(\)$/;

export const BIGINT_CLOCK = /\.bigint\(\)$/;
