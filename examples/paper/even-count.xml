<!-- Rename b to a. -->
<forest>
  <a>
    <b/>
    <a/>
  </a>
</forest>
