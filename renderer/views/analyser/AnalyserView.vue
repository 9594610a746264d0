<template><p class="page">Analyser</p></template>
