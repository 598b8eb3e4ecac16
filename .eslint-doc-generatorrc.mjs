import { format, resolveConfig } from "prettier";

export default {
  configEmoji: [
    ["defects", "🐞"],
    ["all", "🌐"],
  ],
  postprocess: async (text, filepath) =>
    format(text, { ...(await resolveConfig(filepath)), filepath }),
};
