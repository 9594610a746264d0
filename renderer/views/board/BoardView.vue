<template><p class="page">Board</p></template>
