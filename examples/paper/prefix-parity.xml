<!-- Rename zero to one. -->
<forest>
  <group><one/><zero/></group>
  <one/>
  <group><mark/><one/></group>
</forest>
