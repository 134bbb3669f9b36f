<!-- Move nav out of header, or add a second main. -->
<page>
  <header>
    <div><nav/></div>
  </header>
  <div><main/></div>
  <footer/>
</page>
