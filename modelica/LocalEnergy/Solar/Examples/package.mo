within LocalEnergy.Solar;
package Examples "Collectors at work"
  extends Icons.ExamplesPackage;
end Examples;
