<template><p class="page">Library</p></template>
