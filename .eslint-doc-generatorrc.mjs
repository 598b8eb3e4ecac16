import { format, resolveConfig } from "prettier";

export default {
  configEmoji: [
    ["defects", "🐞"],
    ["strict", "🔒"],
    ["all", "🌐"],
  ],
  postprocess: async (text, filepath) =>
    format(text, { ...(await resolveConfig(filepath)), filepath }),
};
