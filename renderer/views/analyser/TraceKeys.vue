<template>
  <b class="input">Input</b>
  <b class="output">Output</b>
</template>

<style scoped>
.input {
  color: var(--info);
}
.output {
  color: var(--accent);
}
</style>
