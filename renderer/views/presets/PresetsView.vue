<template><p class="page">Presets</p></template>
