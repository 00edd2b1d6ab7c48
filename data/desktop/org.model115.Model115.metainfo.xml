<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.model115.Model115</id>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <name>Model 115</name>
  <summary>Run an IBM System/370 mainframe of 1974</summary>
  <description>
    <p>
      Model 115 emulates the IBM System/370 Model 115 with its operator console, card machines, printers, tapes, disks,
      communication lines and terminals. It comes with a small starter system, and runs the operating systems and
      programs of the period from Hercules and SimH media images.
    </p>
    <p>A machine can be saved at any instruction and rewound to any moment. It runs at its own speed, or flat out.</p>
  </description>
  <launchable type="desktop-id">org.model115.Model115.desktop</launchable>
  <provides>
    <binary>model115</binary>
    <binary>model115-cli</binary>
    <mediatype>application/x-model115-machine</mediatype>
    <mediatype>application/x-model115-session</mediatype>
  </provides>
  <recommends>
    <control>keyboard</control>
  </recommends>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
