using Video;

if (args.Length > 1 || args is [['-', ..]])
{
    Console.Error.WriteLine(
        "Usage: Video [PICTURE]\nReads a PNG, JPEG or BMP file, or draws a picture if given none.");
    return 2;
}

Picture input;
try
{
    input = args is [var path] ? Picture.Read(path) : Picture.Draw();
}
catch (Exception exception) when (exception is not OutOfMemoryException)
{
    Console.Error.WriteLine($"'{args[0]}' cannot be read ({exception.Message}). Give a PNG, JPEG or BMP file.");
    return 1;
}

// Each run has a folder of its own, so that none replaces a picture that it was given.
string folder = Directory.CreateTempSubdirectory("video-").FullName;
input.Write(Path.Combine(folder, "input.png"));

double[] exactLuma = input.Map((red, green, blue) => Steps.Luma(red, green, blue));
double[] exact = Array.ConvertAll(exactLuma, Steps.Gamma);
byte[] luma = input.Map((red, green, blue) => (byte)Steps.LumaSmurf.EvaluateRaw(red, green, blue));
byte[] gamma = Array.ConvertAll(luma, value => (byte)Steps.GammaSmurf.EvaluateRaw(value));

byte[] windows = (input with { Bytes = gamma }).Windows(), edges = new byte[input.Pixels];
Steps.SobelSmurf.Evaluate(windows, edges);

Console.WriteLine($"{input.Width} x {input.Height} pixels, in {folder}\n");
Console.WriteLine("Picture      PSNR against floating point   Largest error");
Show("luma.png", luma, exactLuma);
Show("gamma.png", gamma, exact);
Show("ideal.png", Array.ConvertAll(exactLuma, value => Round(Steps.Gamma(Round(value)))), exact);
Show("edges.png", edges, [.. windows.Chunk(9).Select(window => (double)Steps.Sobel(window))]);
Console.WriteLine("ideal.png is floating point, rounded to a byte after each stage.");
Console.WriteLine("edges.png is set against the Sobel method on gamma.png.\n");

var rtl = new Rtl(folder);
(string Unit, string Name, Picture Input, byte[] Expected)[] units =
[
    ("luma_gamma", "gamma", input, gamma),
    (Steps.SobelSmurf.VerilogModule, "edges", input with { Bytes = windows }, edges),
];
foreach ((string unit, string name, Picture picture, byte[] expected) in units)
{
    if (rtl.Simulate(unit, picture) is not { } results)
    {
        Console.WriteLine("Install Icarus Verilog (iverilog) to run the picture through the RTL too.");
        break;
    }

    int latency = results.FirstOrDefault()?.Clock ?? 0;
    IEnumerable<Transfer> due = expected.Select((pixel, index) =>
        new Transfer(pixel, EndsRow: (index + 1) % input.Width == 0, StartsFrame: index == 0, latency + index));
    if (!results.SequenceEqual(due))
    {
        Console.Error.WriteLine($"The RTL does not give {name}.png, with its marks and a pixel on every clock.");
        return 1;
    }

    (input with { Bytes = [.. results.Select(result => result.Pixel)] }).Write(Path.Combine(folder, $"{name}-rtl.png"));
    Console.WriteLine(
        $"{name}-rtl.png, from Icarus Verilog, equals {name}.png: a pixel on every clock, after {latency} clocks.");
}

foreach ((string unit, _, Picture picture, _) in units)
{
    if (rtl.Place(unit, picture.BytesPerPixel) is not { } placed)
    {
        Console.WriteLine("Install Yosys and nextpnr-ice40 to check the speed on an iCE40 too.");
        break;
    }

    Console.WriteLine($"{unit} on an iCE40 HX8K: {placed.LogicCells} logic cells, {placed.Mhz:F1} MHz.");
    if (placed.Mhz < Steps.PixelMhz)
    {
        Console.Error.WriteLine($"That misses the pixel clock of {Steps.PixelMhz} MHz.");
        return 1;
    }
}

return 0;

static byte Round(double value) => (byte)Math.Round(value);

void Show(string name, byte[] pixels, double[] truth)
{
    (input with { Bytes = pixels }).Write(Path.Combine(folder, name));
    double[] errors = [.. pixels.Zip(truth, (pixel, value) => Math.Abs(pixel - value))];
    double psnr = 10 * Math.Log10(255 * 255 / errors.Average(error => error * error));
    Console.WriteLine($"{name,-12} {psnr,24:F1} dB   {errors.Max(),7:F2} codes");
}
