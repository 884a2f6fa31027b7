<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006"
             xmlns:xlink="http://www.w3.org/1999/xlink">
  <identifier value="org.example.disk-report"/>
  <version value="2.0.1"/>
  <display-name>
    <name lang="en">Disk report</name>
  </display-name>
  <publisher>
    <name lang="en" xlink:href="https://example.org/">Example Organisation</name>
  </publisher>
  <dependencies xmlns:l="http://libreoffice.org/extensions/description/2011">
    <l:LibreOffice-minimal-version value="7.0"/>
  </dependencies>
</description>
