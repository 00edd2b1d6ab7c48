<?xml version="1.0" encoding="UTF-8"?>
<!-- The starter machine's files, but for the samples, which are among the built-in sources. -->
<gresources>
  <gresource prefix="/model115/starter">
    <file alias="starter.json">starter/starter.json</file>
    <file>starter.cckd</file>
  </gresource>
</gresources>
