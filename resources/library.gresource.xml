<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/gtk-autocomplete">
    <file>style.css</file>
    <file>fallback.css</file>
    <file>default.ui</file>
    <file>emoji.ui</file>
    <file>item.ui</file>
    <file alias="icons/scalable/actions/autocomplete-constant-symbolic.svg">kinds/constant-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-field-symbolic.svg">kinds/field-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-function-symbolic.svg">kinds/function-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-module-symbolic.svg">kinds/module-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-snippet-symbolic.svg">kinds/snippet-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-type-symbolic.svg">kinds/type-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-variable-symbolic.svg">kinds/variable-symbolic.svg</file>
    <file alias="icons/scalable/actions/autocomplete-word-symbolic.svg">kinds/word-symbolic.svg</file>
  </gresource>
</gresources>
