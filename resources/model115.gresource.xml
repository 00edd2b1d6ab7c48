<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/model115">
    <!-- For every window -->
    <file>css/common.css</file>
    <file>palettes/dark.css</file>
    <file>palettes/light.css</file>
    <file>ui/notice_bar.ui</file>

    <!-- The processor -->

    <!-- Cards and paper -->

    <!-- Terminals -->

    <!-- Lines -->

    <!-- The main window and setting up -->
    <file>ui/main_window.ui</file>
  </gresource>
</gresources>
