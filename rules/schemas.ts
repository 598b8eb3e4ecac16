import type { JSONSchema } from "@typescript-eslint/utils";

export function nameList(description: string): JSONSchema.JSONSchema4 {
  return { type: "array", items: { type: "string", minLength: 1 }, uniqueItems: true, description };
}

export function optionsSchema(
  properties: Record<string, JSONSchema.JSONSchema4>,
): JSONSchema.JSONSchema4[] {
  return [{ type: "object", properties, additionalProperties: false }];
}

export const trustedCalls = nameList("Calls that never throw or reject, as names or `*` patterns.");

export const onlyRewritable: JSONSchema.JSONSchema4 = {
  type: "boolean",
  description: "Whether to report only the sites that have a rewrite. `recommended` sets it.",
};

export const pairOptions: Record<string, JSONSchema.JSONSchema4> = {
  pairs: {
    type: "array",
    description: "More pairs, as names or `*` patterns.",
    items: {
      type: "object",
      properties: {
        start: { type: "string", minLength: 1, description: "The call that starts." },
        stop: {
          description: "The call that stops, or several that each do.",
          anyOf: [
            { type: "string", minLength: 1 },
            { type: "array", items: { type: "string", minLength: 1 }, minItems: 1 },
          ],
        },
      },
      required: ["start", "stop"],
      additionalProperties: false,
    },
  },
  ignore: nameList("Starts to leave alone, as names or `*` patterns."),
};
