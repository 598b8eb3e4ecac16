import { wholeWord } from "../project/text-search";
import { type ClassNode, T } from "../syntax/ast";
import { constructorOf, usesOfName } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { search } from "./outside-mentions";

/** Whether only real instances have the class's type, so that no stand-in comes to lack the new method. */
export function isNominal(declared: ClassNode): boolean {
  return [...declared.body.body, ...(constructorOf(declared)?.params ?? [])].some(
    (member) =>
      !("static" in member && member.static) &&
      (("accessibility" in member && /^pr/.test(member.accessibility ?? "")) ||
        ("key" in member && member.key.type === T.PrivateIdentifier)),
  );
}

export function isUsedAsType(home: Source, { id }: ClassNode): boolean {
  return !id || usesOfName(home, id).some((use) => use.parent?.type.startsWith("TS"));
}

function mayHaveStandIn(draft: Draft, declared: ClassNode): boolean {
  if (isNominal(declared)) return false;
  if (!declared.id || isUsedAsType(draft.source, declared)) return true;
  const { name } = declared.id;
  const asType = new RegExp(`([:<|&]|\\b(as|implements|satisfies))\\s*${wholeWord(name)}`);
  return search(draft, name).some(({ text }) => asType.test(text));
}

/** The project may give a class's type to an object that would lack a new member. */
export function doubtNewMember(draft: Draft, declared: ClassNode): void {
  if (draft.project.isTypeScript && mayHaveStandIn(draft, declared)) {
    draft.doubt("an object that stands in for the class would lack its new method");
  }
}
