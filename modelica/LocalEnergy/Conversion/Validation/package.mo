within LocalEnergy.Conversion;
package Validation "The machines at their published operating points"
  extends Icons.ExamplesPackage;
end Validation;
