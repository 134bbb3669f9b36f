<!-- Rename b to a. -->
<forest>
  <a/>
  <b>
    <c><a/></c>
  </b>
</forest>
