<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <public publicId="-//Example//DTD Note//EN" uri="note.dtd"/>
</catalog>
