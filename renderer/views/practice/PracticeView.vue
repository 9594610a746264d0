<template><p class="page">Practice</p></template>
