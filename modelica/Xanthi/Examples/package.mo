within Xanthi;
package Examples "The plant at work"
  extends Icons.ExamplesPackage;
end Examples;
