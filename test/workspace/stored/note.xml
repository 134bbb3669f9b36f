<!DOCTYPE note PUBLIC "-//Example//DTD Note//EN" "note.dtd">
<note by="me"/>
