<?xml version="1.0" encoding="UTF-8"?>
<!-- Assembler source that is built in. Every assembly finds what is under macros/. -->
<gresources>
  <gresource prefix="/model115/sources">
    <file>loader.asm</file>
    <file>macros/regs.mac</file>
  </gresource>
</gresources>
