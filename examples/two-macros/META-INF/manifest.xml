<?xml version="1.0" encoding="UTF-8"?>
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
  <manifest:file-entry manifest:full-path="Addons.xcu"
                       manifest:media-type="application/vnd.sun.star.configuration-data"/>
  <manifest:file-entry manifest:full-path="python/"
                       manifest:media-type="application/vnd.sun.star.framework-script"/>
  <manifest:file-entry manifest:full-path="TwoMacros/"
                       manifest:media-type="application/vnd.sun.star.basic-library"/>
</manifest:manifest>
