<template><p class="page">Phone</p></template>
