<template><p class="page">Latency lab</p></template>
