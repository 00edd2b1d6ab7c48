<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-model115-machine">
    <comment>Model 115 machine</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.model115.Model115"/>
    <glob pattern="machine.json" weight="60"/>
    <glob pattern="*.machine"/>
    <magic priority="70"><match type="string" offset="0:128" value="&quot;model115-machine&quot;"/></magic>
  </mime-type>
  <mime-type type="application/x-model115-session">
    <comment>Model 115 session</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.model115.Model115"/>
    <glob pattern="*.session"/>
    <magic priority="75"><match type="string" offset="0:128" value="&quot;model115-session&quot;"/></magic>
  </mime-type>
</mime-info>
