<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="../schemas/manual.rnc"?>
<manual>
  <title>Running the shop</title>
  <section id="release">
    <title>Releasing</title>
    <procedure>
      <step>Raise the image's tag in the service's file.</step>
      <step>Run <command>deploy shop</command> and watch the error rate.</step>
    </procedure>
    <para>If it rises, see <xref linkend="rollback"/>.</para>
  </section>
  <section id="roll-back">
    <title>Rolling back</title>
    <procedure>
      <step>Run <command>deploy shop --previous</command>.</step>
    </procedure>
  </section>
</manual>
