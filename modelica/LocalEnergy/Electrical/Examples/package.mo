within LocalEnergy.Electrical;
package Examples "The electrical components at work"
  extends Icons.ExamplesPackage;
end Examples;
