<script setup lang="ts">
import { ref } from "vue";

const saving = ref(false);

async function save() {
  saving.value = true;
  await fetch("/notes", { method: "POST" });
  saving.value = false;
}

const onClick = () => save().catch(console.debug);
</script>

<template>
  <button :disabled="saving" @click="onClick">Save</button>
</template>
