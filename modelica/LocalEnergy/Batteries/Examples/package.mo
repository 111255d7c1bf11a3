within LocalEnergy.Batteries;
package Examples "Batteries at work"
  extends Icons.ExamplesPackage;
end Examples;
