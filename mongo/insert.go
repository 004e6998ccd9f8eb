package mongo

import (
	"context"
	"strconv"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/x/bsonx/bsoncore"

	"rondo/store"
)

// commandBytes is where a command takes no further document. With the largest, it stays under MongoDB's 16 MiB.
const commandBytes = 2 << 20

// insertCommands returns the commands that add some records to one collection. The driver's bulk write would decode and copy each document again.
func insertCommands(writes []store.Write) (commands []bson.Raw) {
	for len(writes) > 0 {
		start, command := bsoncore.AppendDocumentStart(make([]byte, 0, min(len(writes)*768, commandBytes)))
		command = bsoncore.AppendStringElement(command, "insert", writes[0].Kind.Type)
		list, command := bsoncore.AppendArrayElementStart(command, "documents")
		for i := 0; len(writes) > 0 && len(command) < commandBytes; i++ {
			command = appendDocument(bsoncore.AppendHeader(command, bsoncore.TypeEmbeddedDocument, strconv.Itoa(i)), writes[0])
			writes = writes[1:]
		}
		command, _ = bsoncore.AppendArrayEnd(command, list)     // list is in range,
		command, _ = bsoncore.AppendDocumentEnd(command, start) // and so is start.
		commands = append(commands, command)
	}
	return commands
}

// insert runs such commands in a transaction, which gives them their durability. It returns how many documents they have added.
func (s *Store) insert(ctx context.Context, commands []bson.Raw) (*driver.BulkWriteResult, error) {
	result := &driver.BulkWriteResult{}
	for _, command := range commands {
		answer, err := s.db.RunCommand(ctx, command).Raw()
		if err != nil {
			return nil, err
		}
		n, _ := answer.Lookup("n").AsInt64OK()
		result.InsertedCount += n
	}
	return result, nil
}
