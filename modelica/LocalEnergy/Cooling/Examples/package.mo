within LocalEnergy.Cooling;
package Examples "The cooling components at work"
  extends Icons.ExamplesPackage;
end Examples;
