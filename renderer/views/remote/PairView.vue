<template><p class="page">Open the address that Tonebench printed when it started.</p></template>
