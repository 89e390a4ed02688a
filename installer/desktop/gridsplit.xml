<?xml version="1.0" encoding="UTF-8"?>
<!-- Other formats use .m, .raw and .xml too, so the content decides. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-matpower-case">
    <comment>MATPOWER case</comment>
    <sub-class-of type="text/plain"/>
    <icon name="gridsplit"/>
    <glob pattern="*.m"/>
    <magic priority="70">
      <match type="string" value="function mpc" offset="0:4096"/>
      <match type="string" value="mpc.baseMVA" offset="0:4096"/>
    </magic>
  </mime-type>
  <mime-type type="text/x-psse-raw">
    <comment>PSS/E power flow case</comment>
    <sub-class-of type="text/plain"/>
    <icon name="gridsplit"/>
    <glob pattern="*.raw"/>
    <magic priority="70">
      <match type="string" value="/ PSS" offset="0:256"/>
      <match type="string" value="@!IC," offset="0:8"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-psse-rawx">
    <comment>PSS/E power flow case in JSON</comment>
    <sub-class-of type="application/json"/>
    <icon name="gridsplit"/>
    <glob pattern="*.rawx"/>
  </mime-type>
  <mime-type type="text/x-ucte-def">
    <comment>UCTE-DEF grid model</comment>
    <sub-class-of type="text/plain"/>
    <icon name="gridsplit"/>
    <glob pattern="*.uct"/>
    <glob pattern="*.ucte"/>
    <magic priority="70">
      <match type="string" value="##C 200" offset="0"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-cgmes+xml">
    <comment>CGMES grid model</comment>
    <sub-class-of type="application/xml"/>
    <icon name="gridsplit"/>
    <magic priority="70">
      <match type="string" value="iec.ch/TC57/61970-552/ModelDescription" offset="0:2048"/>
    </magic>
  </mime-type>
</mime-info>
