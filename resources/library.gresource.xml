<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/gtk-autocomplete">
    <file>style.css</file>
    <file>default.ui</file>
    <file>emoji.ui</file>
    <file>item.ui</file>
    <file>kinds/constant-symbolic.svg</file>
    <file>kinds/field-symbolic.svg</file>
    <file>kinds/function-symbolic.svg</file>
    <file>kinds/module-symbolic.svg</file>
    <file>kinds/snippet-symbolic.svg</file>
    <file>kinds/type-symbolic.svg</file>
    <file>kinds/variable-symbolic.svg</file>
    <file>kinds/word-symbolic.svg</file>
  </gresource>
</gresources>
