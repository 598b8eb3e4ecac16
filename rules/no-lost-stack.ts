import { type CauseOptions, restoreCause, wrapInsteadOfOption } from "./errors/cause";
import { type LostStackOptions, findLostStacks } from "./errors/lost-stacks";
import { defineRule } from "./rule";
import { nameList, optionsSchema } from "./schemas";
import { T } from "./syntax/ast";

export default defineRule<LostStackOptions & CauseOptions>({
  name: "no-lost-stack",
  meta: {
    type: "problem",
    docs: { description: "Disallow a throw or rejection that drops the caught error" },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({
      ignore: nameList("Classes and functions that may drop the error, as names or `*` patterns."),
      causeArgument: {
        type: "object",
        description:
          "For classes that forward `{ cause }`, the index of the argument that takes it.",
        additionalProperties: { type: "integer", minimum: 0, maximum: 16 },
      },
      checkUnbound: {
        type: "boolean",
        description: "Whether a handler that does not name its error counts.",
      },
    }),
    defaultOptions: [{ ignore: [], causeArgument: {}, checkUnbound: true }],
    messages: {
      lost: "{{error}} caught on line {{line}} {{miss}} at this {{outlet}}{{others}}, {{stakes}}. Pass it on as the cause.{{hint}}",
      suggestion: "Pass the caught error on. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    for (const lost of findLostStacks(source, options)) {
      const { handler, outlet, losses, evidence } = lost;
      const excuse = [evidence.duty, evidence.stakes].find(({ strength }) => strength === "weak");
      const isThrow = outlet.node.type === T.ThrowStatement;
      reporter.report({
        at: outlet.node,
        subject: handler.node,
        messageId: "lost",
        data: {
          error:
            handler.param?.type === T.Identifier
              ? `The error '${handler.param.name}'`
              : "The error",
          line: String(handler.node.loc.start.line),
          miss: evidence.miss.text,
          others: losses.length > 1 ? ` and ${String(losses.length - 1)} more` : "",
          stakes: excuse ? `though ${excuse.text}` : `and ${evidence.stakes.text}`,
          outlet: isThrow ? "throw" : outlet.isCallback ? "callback" : "rejection",
        },
        evidence,
        codemods: ["rethrow"],
        rewrites: [
          (draft) => {
            restoreCause(draft, lost, options);
          },
          (draft) => {
            wrapInsteadOfOption(draft, lost, options);
          },
        ],
      });
    }
  },
});
