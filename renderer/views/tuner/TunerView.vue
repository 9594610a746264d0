<template><p class="page">Tuner</p></template>
