using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets;

/// <summary>A technology: what it has, what that costs and how long it takes. Every price and delay is here.</summary>
/// <param name="Name">As the setting has it, in lowercase.</param>
/// <param name="Title">What a sentence calls it.</param>
/// <param name="Unit">What its costs count.</param>
/// <param name="SizeName">What scripts call a count of those.</param>
public sealed record Device(string Name, string Title, string Unit, string SizeName)
{
    private static readonly FitPrices FitsOnCells = new(
        LeastPerEntry: 6,
        PerRunBit: 11,
        Lines: 750,
        Horner: 560,
        PerPortBit: 30,
        PerShiftedBit: 300,
        PerSurfaceLevel: 250);

    /// <summary>
    /// Standard cells of the OSU 0.18 µm library, without wires. The benchmark "area-fit" fits the prices of resources
    /// to what Yosys makes of our modules. Few of its circuits have a shifter, so that price is from the curves of
    /// "last-bit". The benchmark "device-fit" fits the rest, here and for the FPGAs.
    /// </summary>
    public static Device Cells { get; } = new("cells", "0.18 µm cells", "µm²", "area")
    {
        Prices = [87, 189, 51, 52, 24, 76, 100, 27, 36],
        Fits = FitsOnCells,
        Sizes = [97, 97, 0, 16, 60, 52, 25, 42, 0, 0, 60, 0, 0, 0, 0],
        Delays = new()
        {
            Register = 0.25,
            Gate = 0.04,
            Multiplexer = 0.14,
            Carry = 0.1,
            PerDoubling = 0.038,
            PerReader = 0.018,
            PerDoublingInTables = 0.048,
            Detour = 0.004,
        },
        Margin = new(1.17, ShortPeriod: 2.1, Trust: 0.85),
    };

    /// <summary>A Lattice iCE40 HX8K, which has 7,680 logic cells and 32 memories of 4 kbit.</summary>
    public static Device Ice40 { get; } = new("ice40", "an iCE40 HX8K", "logic cells", "logicCells")
    {
        Prices = [0.5, 1, 1, 1, 0.5, 0.5, 1, 0.9, 0.9],
        Fits = FitsOnCells.Times(1 / 60.0),
        Sizes = [1.05, 0, 0, 1, 0, 0, 1.08, 0, 0.97, 1, 0.9, 1, 1, 0, 0],
        Delays = new()
        {
            Register = 0.52,
            Gate = 0.55,
            Multiplexer = 0.82,
            Carry = 0.155,
            PerDoubling = 0.088,
            Detour = 0.038,
            OntoChain = 0.84,
            OffChain = 0.49,
            CarryOut = 0.57,
            Inverter = 0.73,
            Wire = 0.83,
            Control = 2.4,
            Address = 1.3,
            MemoryRead = 2.3,
        },
        Margin = new(1.16, ShortPeriod: 5.7, Trust: 0.7),
        LutInputs = 4,
        HasSpareSumInput = true,
        PacksFlipFlops = true,
        Memory = new MemoryBlock(Count: 32, Price: 7680.0 / 32, FewestAddressBits: 8, MostAddressBits: 11, Bits: 4096),
    };

    /// <summary>
    /// An AMD Artix-7 XC7A35T of speed grade 1, which has 20,800 look-up tables, twice as many flip-flops, 100 memories
    /// of 18 kbit and 90 multipliers. Its delays are not fitted: see docs/timing.md.
    /// </summary>
    public static Device Xilinx7 { get; } = new("xilinx7", "an Artix-7", "LUTs", "luts")
    {
        Prices = [0.5, 1, 0.5, 0.5, 0.3, 0.5, 0.5, 0.85, 0.85],
        Fits = FitsOnCells.Times(1 / 110.0),
        Sizes = [0, 0, 0.8, 0.98, 0, 0, 1.08, 0, 0.95, 0, 0.84, 0, 0.52, 0, 0],
        Delays = new()
        {
            Register = 0.62,
            Gate = 0.13 + RouteOnXilinx,
            Multiplexer = 0.13 + RouteOnXilinx,
            Carry = 0.03,
            PerDoubling = 0.1,
            OntoChain = 0.13 + 0.53 + RouteOnXilinx,
            OffChain = 0.33,
            Wire = RouteOnXilinx,
            Control = 0.4 + RouteOnXilinx,
            Address = 0.57 + RouteOnXilinx,
            MemoryRead = 2.46 - 0.53,
            Product = 2.6,
            Total = 1.4,
        },
        Margin = new(1.1),
        FastestClock = 464,
        LutInputs = 6,
        HasShiftRegisters = true,
        FlipFlopPrice = 0.5,
        Memory = new MemoryBlock(Count: 100, Price: 208, FewestAddressBits: 9, MostAddressBits: 14, Bits: 18 * 1024),
        Multiplier = new MultiplierBlock(Count: 90, Price: 20800.0 / 90, WideBits: 25, NarrowBits: 18, TotalBits: 48),
    };

    /// <summary>Every device, in the order of the public <c>SmurfDevice</c>.</summary>
    public static IReadOnlyList<Device> All { get; } = [Cells, Ice40, Xilinx7];

    /// <summary>The cost of one of each <see cref="Resource"/>, in that order.</summary>
    public required EquatableArray<double> Prices { get; init; }

    /// <summary>What fitted tables are seen to cost, for estimates that are made before a fit.</summary>
    public required FitPrices Fits { get; init; }

    /// <summary>What one of each <see cref="Primitive"/> adds to the area, the logic cells or the LUTs.</summary>
    public required EquatableArray<double> Sizes { get; init; }

    public required Delays Delays { get; init; }

    public required Margin Margin { get; init; }

    /// <summary>The most MHz that its clock tree takes, if logic could be faster than that.</summary>
    public double FastestClock { get; init; } = double.PositiveInfinity;

    /// <summary>The inputs of a look-up table; 0 for cells.</summary>
    public int LutInputs { get; init; }

    /// <summary>Whether the look-up table that gives a sum's bit can take one more input.</summary>
    public bool HasSpareSumInput { get; init; }

    /// <summary>Whether a flip-flop takes a logic cell, unless it shares that of the look-up table before it.</summary>
    public bool PacksFlipFlops { get; init; }

    public bool HasShiftRegisters { get; init; }

    /// <summary>What a flip-flop costs, where it is counted apart from the logic.</summary>
    public double FlipFlopPrice { get; init; }

    public MemoryBlock? Memory { get; init; }

    public MultiplierBlock? Multiplier { get; init; }

    public bool IsFpga => LutInputs > 0;

    /// <summary>An allowance for a short route, of which a data sheet says nothing.</summary>
    private static double RouteOnXilinx => 0.55;

    public double SizeOf(Primitive primitive) => Sizes[(int)primitive];
}

/// <summary>An FPGA's block memories.</summary>
/// <param name="Count">How many it has.</param>
/// <param name="Price">The same share of its logic as one is of them.</param>
/// <param name="FewestAddressBits">Those of its widest shape.</param>
/// <param name="MostAddressBits">Those of its narrowest.</param>
/// <param name="Bits">What one holds.</param>
public sealed record MemoryBlock(int Count, double Price, int FewestAddressBits, int MostAddressBits, int Bits)
{
    /// <summary>The width of a word, given that of the address.</summary>
    public int WidthAt(int addressBits) => Bits >> Math.Max(addressBits, FewestAddressBits);
}

/// <summary>An FPGA's multipliers.</summary>
/// <param name="Count">How many it has.</param>
/// <param name="Price">The same share of its logic as one is of them.</param>
/// <param name="WideBits">The width of one signed factor.</param>
/// <param name="NarrowBits">The width of the other.</param>
/// <param name="TotalBits">The width of the adder that follows it.</param>
public sealed record MultiplierBlock(int Count, double Price, int WideBits, int NarrowBits, int TotalBits);
