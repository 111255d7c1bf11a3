within LocalEnergy.Fluid;
package Examples "Small circuits"
  extends Icons.ExamplesPackage;
end Examples;
