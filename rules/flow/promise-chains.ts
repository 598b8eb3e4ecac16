import { type ES, type Node, lastName, receiverOf, unwrap } from "../syntax/ast";
import type { Failures } from "./failures";
import { isChainLink } from "./promise-uses";
import type { Releases } from "./releases";

/** Whether the duty can still be open when a chain fulfils, and when it rejects. */
export interface ChainOutcome {
  fulfilled: boolean;
  rejected: boolean;
}

/** The promise that a chain starts from, and its links in order. */
export function splitChain(last: ES.CallExpression): { head: Node; links: ES.CallExpression[] } {
  const links: ES.CallExpression[] = [];
  let head: Node = last;
  while (isChainLink(head)) {
    links.unshift(head);
    head = receiverOf(head) ?? head.callee;
  }
  return { head, links };
}

export function followChain(
  last: ES.CallExpression,
  releases: Releases,
  failures: Failures,
  mayReject: boolean,
): ChainOutcome {
  const { head, links } = splitChain(last);
  const settles = (handler: Node | undefined): boolean =>
    handler !== undefined && releases.holders.has(unwrap(handler));
  let fulfilled = true;
  let rejected = mayReject && failures.canReject(head);
  for (const { callee, arguments: handlers } of links) {
    const name = lastName(callee);
    if (name === "finally") {
      if (settles(handlers[0])) return { fulfilled: false, rejected: false };
      continue;
    }
    const [onFulfilled, onRejected] = name === "catch" ? [undefined, handlers[0]] : handlers;
    const staysOpen = rejected && !settles(onRejected);
    const passesOn = !onRejected || failures.rethrows(onRejected);
    fulfilled &&= !settles(onFulfilled);
    fulfilled ||= staysOpen && !passesOn;
    rejected = staysOpen && passesOn;
  }
  return { fulfilled, rejected };
}
