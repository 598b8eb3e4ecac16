// How files that a project does not write by hand give themselves away.

/** In the comments that open a file. A mere mention of something generated is not enough. */
export const GENERATED_HEADER =
  /@(auto-?)?generated\b|\bthis (file|code|class|module) (is|was|has been) (auto[- ]?|automatically |machine[- ])?generated\b|^[ \t/*!<#-]*(code |auto[- ]?|automatically )?generated( automatically)?( (by|from|with|using|file|code)\b|[\s.!*/>-]*$)|\bgenerated\b[^]*\bdo not (edit|modify)\b|\bdo not (edit|modify)\b[^]*\b(generated|copied from)\b/im;

/** The comment that a build puts on a release has the version in its first line. */
export const RELEASE_BANNER = /^\/\*[\s*!]*[^\n]*\bv?\d+\.\d+\.\d+/;

/** What bundlers and compilers leave at the start of a line. Looking back for that is quicker. */
export const BUILD_MARK =
  /__webpack_require__\((?<=^[ \t/*]*function __webpack_require__\()|var __(?<=^[ \t]*var __)(commonJS|toESM|toCommonJS|copyProps) = |_interopRequireDefault = require\((?<=^var _interopRequireDefault = require\()|module\.exports = factory\((?<=^[ \t]*typeof exports === .object. && typeof module !== .undefined. \? module\.exports = factory\()|ENVIRONMENT_IS_WEB(?<=^var ENVIRONMENT_IS_WEB) ?=|parcelRequire(?<=^[ \t]*parcelRequire) ?= ?\(?function\b|sourceMappingURL=(?<=^\/\/[#@] sourceMappingURL=)\S+\s*(?![^])/m;

/** Paths are relative to the folder that the command was given. */
export const GENERATED_PATH = /(^|\/)(__)?generated(__)?\/|\.(generated|gen|umd)\.\w+$|_pb\.\w+$/i;

export const VENDORED_PATH =
  /(^|\/)(vendors?|vendored|(third|3rd)[-_]?party|bower_components|jspm_packages|\.yarn)\//i;

/** A folder that has a licence of its own, and is no package, was copied from elsewhere. */
export const LICENCE_FILES = ["LICENSE", "LICENSE.md", "LICENSE.txt", "LICENCE"];

/** Where such copies are kept. A licence anywhere else may cover a part of the project itself. */
export const LIBRARY_FOLDER = /^(libs?|libraries|deps|external|extern)$/i;

/** Kinds of source that can hold scripts, and that the command cannot read. */
export const UNREAD_SOURCE = /\.(astro|mdx|coffee|marko|riot|gjs|gts|es6|imba|civet|html?)$/i;
