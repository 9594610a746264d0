<template><p class="page">MIDI</p></template>
