within ModelicaServices.ExternalReferences;
function loadResource "The file that a modelica:// address names"
  input String uri;
  output String fileReference;
algorithm
  fileReference := OpenModelica.Scripting.uriToFilename(uri);
  annotation (__OpenModelica_EarlyInline=true);
end loadResource;
