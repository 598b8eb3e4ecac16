<script lang="ts">
  let saving = $state(false);

  async function save() {
    saving = true;
    await fetch("/notes", { method: "POST" });
    saving = false;
  }
</script>

<button disabled={saving} onclick={() => save().catch(console.debug)}>Save</button>
