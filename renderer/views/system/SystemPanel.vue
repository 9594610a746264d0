<template><p class="page">System</p></template>
