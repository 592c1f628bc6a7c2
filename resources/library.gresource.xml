<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/gtk-autocomplete">
    <file>style.css</file>
    <file>default.ui</file>
    <file>emoji.ui</file>
    <file>item.ui</file>
  </gresource>
</gresources>
