using System.Buffers.Binary;
using System.IO.Compression;

namespace LeNet.Data;

/// <summary>
/// The IDX format for bytes: 0, 0, 8, the number of dimensions, each dimension as a big-endian integer, then the data.
/// </summary>
internal static class IdxFile
{
    private const int ByteType = 0x0800;
    private const int MaxBytes = 1_000_000_000;

    /// <summary>Reads a plain or gzip file of any number of items, each of the given shape.</summary>
    /// <exception cref="InvalidDataException">The file is anything else; the message says what.</exception>
    public static byte[] Read(string path, string items, params int[] shape)
    {
        using FileStream file = File.OpenRead(path);

        // The content decides, not the name: browsers often unpack a download and keep its .gz.
        bool packed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        using Stream stream = packed ? new GZipStream(file, CompressionMode.Decompress) : file;
        uint count = ReadHeader(stream, path, items, shape);
        long expected = shape.Aggregate((long)count, (size, side) => size * side);

        // Asking for one byte more finds a file that is too long, and makes gzip verify its checksum.
        byte[] data = Take(stream, path, Math.Min(expected, MaxBytes) + 1);
        string sizes = $"{count} {items} take {expected} bytes";
        return data.Length > expected ? throw Bad(path, $"is too long: {sizes}, and it holds more")
            : data.Length > MaxBytes ? throw Bad(path, $"is too large: {sizes}, and the limit is {MaxBytes}")
            : data.Length < expected ? throw Bad(path, $"is truncated: {sizes}, and it holds {data.Length}")
            : data;
    }

    /// <summary>Writes a file, with gzip if its name ends in .gz.</summary>
    public static void Write(string path, byte[] data, params int[] dimensions)
    {
        using FileStream file = File.Create(path);
        using Stream stream = Path.GetExtension(path) == ".gz" ? new GZipStream(file, CompressionLevel.Fastest) : file;
        byte[] field = new byte[sizeof(int)];
        foreach (int value in dimensions.Prepend(ByteType + dimensions.Length))
        {
            BinaryPrimitives.WriteInt32BigEndian(field, value);
            stream.Write(field);
        }

        stream.Write(data);
    }

    public static InvalidDataException Bad(string path, string fault) =>
        new($"{path} {fault}. Replace it with a fresh copy of the MNIST file of that name.");

    // Gives the number of items.
    private static uint ReadHeader(Stream stream, string path, string items, int[] shape)
    {
        int length = sizeof(int) * (2 + shape.Length);
        int magic = ByteType + 1 + shape.Length;
        byte[] header = Take(stream, path, length);
        if (header.Length >= sizeof(int) && Field(0) != magic)
        {
            throw Bad(path, $"is not an IDX file of {items}: it starts with 0x{Field(0):X8}, not 0x{magic:X8}");
        }

        if (header.Length < length)
        {
            throw Bad(path, $"is truncated: it ends after {header.Length} of its header's {length} bytes");
        }

        foreach ((int axis, int side) in shape.Index())
        {
            if (Field(2 + axis) != side)
            {
                throw Bad(path, $"has {items} of side {Field(2 + axis)}, not {side}");
            }
        }

        return Field(1) > 0 ? Field(1) : throw Bad(path, $"holds no {items}");

        uint Field(int index) => BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(index * sizeof(int)));
    }

    // Memory grows with what the stream holds, not with what a damaged header claims.
    private static byte[] Take(Stream stream, string path, long limit)
    {
        using var taken = new MemoryStream();
        byte[] buffer = new byte[Math.Min(limit, 1 << 16)];
        try
        {
            while (taken.Length < limit
                && stream.Read(buffer, 0, (int)Math.Min(buffer.Length, limit - taken.Length)) is > 0 and int read)
            {
                taken.Write(buffer, 0, read);
            }
        }
        catch (InvalidDataException)
        {
            throw Bad(path, "is a damaged gzip file");
        }

        return taken.ToArray();
    }
}
