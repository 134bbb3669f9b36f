<!-- Rename marked to plain. -->
<forest>
  <marked>
    <plain><query/></plain>
  </marked>
  <plain/>
</forest>
