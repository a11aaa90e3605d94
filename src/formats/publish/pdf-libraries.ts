// The build replaces this file with a bundle of what it exports, so that users need not install these packages.
export { create as openFont } from "fontkit";
export { default as PdfDocument } from "pdfkit";
export { default as drawSvg } from "svg-to-pdfkit";
