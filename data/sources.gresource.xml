<?xml version="1.0" encoding="UTF-8"?>
<!-- Assembler source that is built in. Every assembly finds what is under macros/. -->
<gresources>
  <gresource prefix="/model115/sources">
    <file>compatibility/1401.asm</file>
    <file>compatibility/1401.json</file>
    <file>compatibility/console1401.cpy</file>
    <file>compatibility/console20.cpy</file>
    <file>compatibility/edit1401.cpy</file>
    <file>compatibility/interest.cd</file>
    <file>compatibility/io1401.cpy</file>
    <file>compatibility/io20.cpy</file>
    <file>compatibility/macros.cpy</file>
    <file>compatibility/model20.asm</file>
    <file>compatibility/model20.json</file>
    <file>compatibility/nucleus.cpy</file>
    <file>compatibility/operator.cpy</file>
    <file>compatibility/powers.asm</file>
    <file>compatibility/process1401.cpy</file>
    <file>compatibility/region1401.cpy</file>
    <file>loader.asm</file>
    <file>macros/opcodes20.cpy</file>
    <file>macros/regs.mac</file>
  </gresource>
</gresources>
