<template><p class="page">Stage</p></template>
