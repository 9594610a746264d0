<script setup lang="ts">
import MidiPanel from '../midi/MidiPanel.vue';
import RemotePanel from '../remote/RemotePanel.vue';
import SystemPanel from '../system/SystemPanel.vue';
</script>

<template>
  <div class="page">
    <MidiPanel />
    <RemotePanel />
    <SystemPanel />
  </div>
</template>
