<!-- Move c between a and b. -->
<forest>
  <a/>
  <b/>
  <c/>
</forest>
