<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/model115">
    <!-- For every window -->
    <file>css/common.css</file>
    <file>palettes/dark.css</file>
    <file>palettes/light.css</file>
    <file>ui/notice_bar.ui</file>

    <!-- The processor -->
    <file>css/inspector.css</file>
    <file>ui/inspector_window.ui</file>
    <file>ui/register_panel.ui</file>
    <file>ui/storage_panel.ui</file>
    <file>ui/watch_panel.ui</file>

    <!-- Cards and paper -->
    <file>css/forms.css</file>
    <file>ui/deck_editor.ui</file>
    <file>ui/deck_window.ui</file>
    <file>ui/paper_window.ui</file>
    <file>ui/tape_editor.ui</file>

    <!-- Terminals -->
    <file>css/terminal.css</file>
    <file>ui/terminal_window.ui</file>

    <!-- Lines -->
    <file>css/lines.css</file>
    <file>ui/line_editor.ui</file>
    <file>ui/line_monitor.ui</file>
    <file>ui/mode_page.ui</file>
    <file>ui/mode_row.ui</file>
    <file>ui/station_row.ui</file>
    <file>ui/stations_page.ui</file>

    <!-- The main window and setting up -->
    <file>css/main_window.css</file>
    <file>gtk/help-overlay.ui</file>
    <file>icons/scalable/apps/org.model115.Model115.svg</file>
    <file>presets/cards.json</file>
    <file>presets/dos-360.json</file>
    <file>presets/dos-vs.json</file>
    <file>presets/teleprocessing.json</file>
    <file>ui/console_pane.ui</file>
    <file>ui/control_panel.ui</file>
    <file>ui/device_card.ui</file>
    <file>ui/device_row.ui</file>
    <file>ui/machine_editor.ui</file>
    <file>ui/machine_form.ui</file>
    <file>ui/machine_room.ui</file>
    <file>ui/main_window.ui</file>
    <file>ui/printer_roll.ui</file>
    <file>ui/start_page.ui</file>
    <file>ui/timeline.ui</file>
    <file>ui/tour.ui</file>
  </gresource>
</gresources>
