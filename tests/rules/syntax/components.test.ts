import assert from "node:assert/strict";
import {
  isMentionedByTemplate,
  isReadByTemplate,
  scriptsOf,
} from "../../../rules/syntax/components";

describe("the scripts of a component", () => {
  const both = {
    "two of them": `<script>«a»</script>\n<script setup>«b»</script >`,
    "not one in a comment": `<!-- <script>x</script> --><script>«a»</script>`,
    "a `>` in an attribute": `<script lang="ts" generic="T extends Map<A, B>">«a»</script>`,
    "markup inside the script": `<script>«a = "<template><!--{"»</script>`,
    "after void and unclosed elements": `<template><ul><li><br><a href=x/></ul></template><script>«a»</script>`,
    "none in a style": `<style>/* <script>x</script> */</style>`,
  };
  const cases = {
    vue: {
      ...both,
      "not one in the template": `<template><template v-if="a > b"><p>it's</p></template><script>x</script></template><script>«a»</script>`,
      "not one in a custom block": `<docs><script>x</script></docs><script>«a»</script>`,
      "a tag in an interpolation": `<template>{{ "<template>" }} {</template><script>«a»</script>`,
      "after Pug": `<template lang="pug">p(a="<template>")</template><script>«a»</script>`,
      "none behind `src`": `<script src="./a.js" />`,
    },
    svelte: {
      ...both,
      "not one in the head": `<svelte:head><script>x</script></svelte:head><script>«a»</script>`,
      "not one in an expression": "{@html `<script>x</script>`}{a<b}<script>«a»</script>",
      "after handlers": `<A on:x={() => a > "}"} b="{c ? "d" : '>'}" />{#if a}it's{/if}<script>«a»</script>`,
    },
  };
  for (const [kind, texts] of Object.entries(cases)) {
    for (const [reason, marked] of Object.entries(texts)) {
      it(`${kind}: ${reason}`, () => {
        const text = marked.replace(/[«»]/g, "");
        assert.deepEqual(
          scriptsOf(`a.${kind}`, text).map(({ range }) => text.slice(...range)),
          marked.match(/(?<=«).*?(?=»)/g) ?? [],
        );
      });
    }
  }
});

describe("a template", () => {
  const cases = [
    ["vue", `<p>{{ isBusy ? "a" : "b" }}</p>`, "reads"],
    ["vue", `<p v-if="!state.isBusy" />`, "reads"],
    ["vue", `<p :disabled='a > 1 || isBusy' />`, "reads"],
    ["vue", `<p :is-busy />`, "reads"],
    ["vue", `<p :is-busy="other" />`, "mentions"],
    ["vue", `<p class="isBusy" :title="t('isBusy')">isBusy</p>`, "mentions"],
    ["vue", `<!-- {{ isBusy }} -->`, "mentions"],
    ["vue", `<p v-if="isBusyToo" />`, "lacks"],
    ["svelte", `{#if isBusy}a{/if}`, "reads"],
    ["svelte", `<p class="a {f({ b: 1 }, $isBusy)}" />`, "reads"],
    ["svelte", `<p class:isBusy />`, "reads"],
    ["svelte", `<p>isBusy</p><style>p { a: isBusy }</style>`, "mentions"],
    ["ts", `{ isBusy }`, "lacks"],
  ];
  for (const [kind, markup, relation] of cases) {
    it(`${relation} the name in ${markup}`, () => {
      const template = kind === "vue" ? `<template>${markup}</template>` : markup;
      const source = { file: `a.${kind}`, code: { text: `<script>{isBusy}</script>${template}` } };
      assert.deepEqual(
        [isReadByTemplate(source, "isBusy"), isMentionedByTemplate(source, "isBusy")],
        [relation === "reads", relation !== "lacks"],
      );
    });
  }
});
