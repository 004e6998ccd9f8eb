package release

import (
	"context"
	"net/url"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
)

// database is a MongoDB database as a release left it, copied with no help from Rondo's own code.
type database struct{ Collections []collection }

type collection struct {
	Name               string
	Indexes, Documents []bson.D
}

// SaveMongo writes the database at a URL to MongoFile, and drops it.
func (f Folder) SaveMongo(ctx context.Context, address string) error {
	return withDatabase(ctx, address, func(db *mongo.Database) error {
		names, err := db.ListCollectionNames(ctx, bson.D{})
		if err != nil {
			return err
		}
		var saved database
		for _, name := range names {
			c, err := readCollection(ctx, db.Collection(name))
			if err != nil {
				return err
			}
			saved.Collections = append(saved.Collections, c)
		}
		content, err := bson.MarshalExtJSON(saved, true, false)
		if err != nil {
			return err
		}
		if err := f.Write(MongoFile, content); err != nil {
			return err
		}
		return db.Drop(ctx)
	})
}

func readCollection(ctx context.Context, from *mongo.Collection) (collection, error) {
	c := collection{Name: from.Name()}
	indexes, err := from.Indexes().List(ctx)
	if err != nil {
		return c, err
	}
	if err := indexes.All(ctx, &c.Indexes); err != nil {
		return c, err
	}
	documents, err := from.Find(ctx, bson.D{})
	if err != nil {
		return c, err
	}
	err = documents.All(ctx, &c.Documents)
	return c, err
}

// LoadMongo fills the empty database at a URL from MongoFile.
func (f Folder) LoadMongo(ctx context.Context, address string) error {
	content, err := f.Read(MongoFile)
	if err != nil {
		return err
	}
	var saved database
	if err := bson.UnmarshalExtJSON(content, true, &saved); err != nil {
		return err
	}
	return withDatabase(ctx, address, func(db *mongo.Database) error {
		for _, c := range saved.Collections {
			if err := db.RunCommand(ctx, bson.D{{Key: "createIndexes", Value: c.Name}, {Key: "indexes", Value: c.Indexes}}).Err(); err != nil {
				return err
			}
			if len(c.Documents) == 0 {
				continue
			}
			if _, err := db.Collection(c.Name).InsertMany(ctx, c.Documents); err != nil {
				return err
			}
		}
		return nil
	})
}

func withDatabase(ctx context.Context, address string, use func(*mongo.Database) error) error {
	parsed, err := url.Parse(address)
	if err != nil {
		return err
	}
	client, err := mongo.Connect(options.Client().ApplyURI(address))
	if err != nil {
		return err
	}
	defer func() { _ = client.Disconnect(ctx) }()
	return use(client.Database(strings.TrimPrefix(parsed.Path, "/")))
}
